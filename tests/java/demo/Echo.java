package demo;

import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Map;

public class Echo {
  private String text;

  public Echo() {}
  public Echo(String text) { this.text = text; }

  public String echo(String value) { return value; }
  public String text() { return text; }
  public void setText(String value) { text = value; }
  public int add(int a, int b) { return a + b; }
  public double half(double number) { return number / 2; }
  public boolean negate(boolean flag) { return !flag; }
  public int size(List<Object> list) { return list.size(); }
  public String lookup(Map<String, String> hash, String key) { return hash.get(key); }
  public Echo spawn(String value) { return new Echo(value); }
  public String textOf(Echo other) { return other.text; }
  public void fail(String message) { throw new IllegalStateException("message:<<" + message + ">>"); }
  public void stopTest(String message) { throw new StopTestException("message:<<" + message + ">>"); }
  public void stopSuite(String message) { throw new StopSuiteException("message:<<" + message + ">>"); }
  public void ignoreScript() { throw new IgnoreScriptTestException(); }
  public void ignoreAll() { throw new IgnoreAllTestsException(); }
  public void print(String value) { System.out.println(value); }
  public void sleep(int milliseconds) throws InterruptedException { Thread.sleep(milliseconds); }

  public Date nextDay(Date date) {
    Calendar calendar = Calendar.getInstance();
    calendar.setTime(date);
    calendar.add(Calendar.DATE, 1);
    return calendar.getTime();
  }

  public List<Object> reverse(List<Object> list) {
    List<Object> reversed = new ArrayList<>(list);
    Collections.reverse(reversed);
    return reversed;
  }

  @Override public String toString() { return "Echo(" + text + ")"; }

  static class StopTestException extends RuntimeException { StopTestException(String message) { super(message); } }
  static class StopSuiteException extends RuntimeException { StopSuiteException(String message) { super(message); } }
  static class IgnoreScriptTestException extends RuntimeException {}
  static class IgnoreAllTestsException extends RuntimeException {}
}
