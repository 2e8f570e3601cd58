package probe;

import fitnesse.slim.SystemUnderTest;
import java.util.*;

/**
 * The oracle of the generated comparison. Each file of tests/probes has the same classes.
 *
 * <p>There is a class for each type of parameter, which gives back what it was given. They are
 * written out because Java forgets a type argument, and FitNesse converts by the declared type.
 * Two take arrays, since Java does not check the items of a List.
 */
public class Probes {
  public enum Size { Small, Medium, ExtraLarge }

  /** Neither has a text of its own. */
  public static class Thing {}
  public static class Stranger {}

  /** Gives a value of each kind, for a symbol to keep. */
  public static class Source {
    public String text() { return "word"; }
    public boolean flag() { return true; }
    public int number() { return 7; }
    public long big() { return 5000000000L; }
    public double real() { return 2.5; }
    public Date day() { return new GregorianCalendar(2024, 1, 28).getTime(); }
    public List<String> texts() { return new ArrayList<>(List.of("a", "b")); }
    public List<Integer> numbers() { return new ArrayList<>(List.of(1, 2)); }
    public Map<String, String> hash() { return new TreeMap<>(Map.of("key", "value")); }
    public Thing thing() { return new Thing(); }
    public Stranger stranger() { return new Stranger(); }
    public String nothing() { return null; }
    public void act() {}
  }

  public static class Rows {
    Object cell;
    public List<Object> query() { return List.of(List.of(Arrays.asList("value", cell))); }
  }

  public static class OfText extends Rows {
    private String held;
    public OfText() {}
    public OfText(String value) { held = value; cell = value; }
    public String held() { return held; }
    public String take(String value) { return value; }
    public static String pass(String value) { return value; }
  }
  public static class OwnerOfText { @SystemUnderTest public OfText inner = new OfText(); }

  public static class OfBool extends Rows {
    private boolean held;
    public OfBool() {}
    public OfBool(boolean value) { held = value; cell = value; }
    public boolean held() { return held; }
    public boolean take(boolean value) { return value; }
    public static boolean pass(boolean value) { return value; }
  }
  public static class OwnerOfBool { @SystemUnderTest public OfBool inner = new OfBool(); }

  public static class OfByte extends Rows {
    private byte held;
    public OfByte() {}
    public OfByte(byte value) { held = value; cell = value; }
    public byte held() { return held; }
    public byte take(byte value) { return value; }
    public static byte pass(byte value) { return value; }
  }
  public static class OwnerOfByte { @SystemUnderTest public OfByte inner = new OfByte(); }

  public static class OfInt extends Rows {
    private int held;
    public OfInt() {}
    public OfInt(int value) { held = value; cell = value; }
    public int held() { return held; }
    public int take(int value) { return value; }
    public static int pass(int value) { return value; }
  }
  public static class OwnerOfInt { @SystemUnderTest public OfInt inner = new OfInt(); }

  public static class OfLong extends Rows {
    private long held;
    public OfLong() {}
    public OfLong(long value) { held = value; cell = value; }
    public long held() { return held; }
    public long take(long value) { return value; }
    public static long pass(long value) { return value; }
  }
  public static class OwnerOfLong { @SystemUnderTest public OfLong inner = new OfLong(); }

  public static class OfFloat extends Rows {
    private float held;
    public OfFloat() {}
    public OfFloat(float value) { held = value; cell = value; }
    public float held() { return held; }
    public float take(float value) { return value; }
    public static float pass(float value) { return value; }
  }
  public static class OwnerOfFloat { @SystemUnderTest public OfFloat inner = new OfFloat(); }

  public static class OfDouble extends Rows {
    private double held;
    public OfDouble() {}
    public OfDouble(double value) { held = value; cell = value; }
    public double held() { return held; }
    public double take(double value) { return value; }
    public static double pass(double value) { return value; }
  }
  public static class OwnerOfDouble { @SystemUnderTest public OfDouble inner = new OfDouble(); }

  public static class OfChar extends Rows {
    private char held;
    public OfChar() {}
    public OfChar(char value) { held = value; cell = value; }
    public char held() { return held; }
    public char take(char value) { return value; }
    public static char pass(char value) { return value; }
  }
  public static class OwnerOfChar { @SystemUnderTest public OfChar inner = new OfChar(); }

  public static class OfDate extends Rows {
    private Date held;
    public OfDate() {}
    public OfDate(Date value) { held = value; cell = value; }
    public Date held() { return held; }
    public Date take(Date value) { return value; }
    public static Date pass(Date value) { return value; }
  }
  public static class OwnerOfDate { @SystemUnderTest public OfDate inner = new OfDate(); }

  public static class OfSize extends Rows {
    private Size held;
    public OfSize() {}
    public OfSize(Size value) { held = value; cell = value; }
    public Size held() { return held; }
    public Size take(Size value) { return value; }
    public static Size pass(Size value) { return value; }
  }
  public static class OwnerOfSize { @SystemUnderTest public OfSize inner = new OfSize(); }

  public static class OfMaybeInt extends Rows {
    private Integer held;
    public OfMaybeInt() {}
    public OfMaybeInt(Integer value) { held = value; cell = value; }
    public Integer held() { return held; }
    public Integer take(Integer value) { return value; }
    public static Integer pass(Integer value) { return value; }
  }
  public static class OwnerOfMaybeInt { @SystemUnderTest public OfMaybeInt inner = new OfMaybeInt(); }

  public static class OfMaybeBool extends Rows {
    private Boolean held;
    public OfMaybeBool() {}
    public OfMaybeBool(Boolean value) { held = value; cell = value; }
    public Boolean held() { return held; }
    public Boolean take(Boolean value) { return value; }
    public static Boolean pass(Boolean value) { return value; }
  }
  public static class OwnerOfMaybeBool { @SystemUnderTest public OfMaybeBool inner = new OfMaybeBool(); }

  public static class OfTexts extends Rows {
    private List<String> held;
    public OfTexts() {}
    public OfTexts(List<String> value) { held = value; cell = value; }
    public List<String> held() { return held; }
    public List<String> take(List<String> value) { return value; }
    public static List<String> pass(List<String> value) { return value; }
  }
  public static class OwnerOfTexts { @SystemUnderTest public OfTexts inner = new OfTexts(); }

  public static class OfNumbers extends Rows {
    private List<Integer> held;
    public OfNumbers() {}
    public OfNumbers(int[] value) { held = pass(value); cell = held; }
    public List<Integer> held() { return held; }
    public List<Integer> take(int[] value) { return pass(value); }
    public static List<Integer> pass(int[] value) {
      return value == null ? null : Arrays.stream(value).boxed().toList();
    }
  }
  public static class OwnerOfNumbers { @SystemUnderTest public OfNumbers inner = new OfNumbers(); }

  public static class OfGrid extends Rows {
    private List<List<String>> held;
    public OfGrid() {}
    public OfGrid(String[][] value) { held = pass(value); cell = held; }
    public List<List<String>> held() { return held; }
    public List<List<String>> take(String[][] value) { return pass(value); }
    public static List<List<String>> pass(String[][] value) {
      return value == null ? null : Arrays.stream(value).map(Arrays::asList).toList();
    }
  }
  public static class OwnerOfGrid { @SystemUnderTest public OfGrid inner = new OfGrid(); }

  public static class OfHash extends Rows {
    private Map<String, String> held;
    public OfHash() {}
    public OfHash(Map<String, String> value) { held = value; cell = value; }
    public Map<String, String> held() { return held; }
    public Map<String, String> take(Map<String, String> value) { return value; }
    public static Map<String, String> pass(Map<String, String> value) { return value; }
  }
  public static class OwnerOfHash { @SystemUnderTest public OfHash inner = new OfHash(); }

  public static class OfThing extends Rows {
    private Thing held;
    public OfThing() {}
    public OfThing(Thing value) { held = value; cell = value; }
    public Thing held() { return held; }
    public Thing take(Thing value) { return value; }
    public static Thing pass(Thing value) { return value; }
  }
  public static class OwnerOfThing { @SystemUnderTest public OfThing inner = new OfThing(); }
}
