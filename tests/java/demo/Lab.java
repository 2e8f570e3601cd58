package demo;

import fitnesse.slim.StatementExecutorConsumer;
import fitnesse.slim.StatementExecutorInterface;
import java.util.*;
import java.util.concurrent.locks.LockSupport;

/** The fixture for the checks of a page's verdict. */
public class Lab implements StatementExecutorConsumer {
  public static class IgnoreScriptTestException extends RuntimeException {
    IgnoreScriptTestException(String reason) { super(reason); }
  }

  public static class IgnoreAllTestsException extends RuntimeException {}

  public static class Basket implements Iterable<String> {
    private final List<String> fruit = new ArrayList<>(List.of("fig"));
    public Iterator<String> iterator() { return fruit.iterator(); }
    public int count() { return fruit.size(); }
  }

  private String trouble = "";
  private int kilos;
  private StatementExecutorInterface executor;

  public static Lab create() { return new Lab(); }
  public static int twice(int number) { return 2 * number; }

  public String echo(String text) { return text; }
  public void fail(String message) { throw new IllegalStateException(message); }
  public void skipBecause(String reason) { throw new IgnoreScriptTestException(reason); }
  public void skipAll() { throw new IgnoreAllTestsException(); }

  public void setKilos(int kilos) { this.kilos = kilos; }
  public int kilos() { return kilos; }
  public void setTrouble(String trouble) { this.trouble = trouble; }
  public void execute() { if (!trouble.isEmpty()) fail(trouble); }

  public Date when() { return new GregorianCalendar(2024, 1, 28, 15, 30).getTime(); }
  @SuppressWarnings("deprecation")
  public int hourOf(Date moment) { return moment.getHours(); }
  public Basket basket() { return new Basket(); }
  public int countOf(Basket basket) { return basket.count(); }
  public List<Basket> baskets() { return List.of(new Basket()); }
  public int countOfFirst(List<Basket> baskets) { return baskets.get(0).count(); }

  @Override public void setStatementExecutor(StatementExecutorInterface given) { executor = given; }
  public Object recall(String name) { return executor.getSymbolObject(name); }
  public void remember(String name, String text) { executor.assign(name, text); }
  public void linger() { new Thread(() -> LockSupport.parkNanos(60_000_000_000L)).start(); }

  public Map<String, Object> flat() { return Map.of("lid", "red"); }
  public Map<String, Object> nested() { return Map.of("box", flat()); }
  public Map<String, Object> bold() { return Map.of("tag", "<b>hot</b>"); }
  public Map<String, Object> dated() { return Map.of("due", when()); }
  public Map<String, String> same(Map<String, String> hash) { return hash; }
  public String lid(Map<String, String> hash) { return hash.get("lid"); }
}
