package demo;

public class Driver {
  @fitnesse.slim.SystemUnderTest public final Echo inner = new Echo("inner");

  public String name() { return "driver"; }
  public String echo(String text) { return "driver:" + text; }
}
