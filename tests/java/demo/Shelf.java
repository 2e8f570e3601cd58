package demo;

public class Shelf {
  private final String name;

  public Shelf(String name) { this.name = name; }

  public String shelf() { return name; }
  public String text() { return "shelf:" + name; }
  @Override public String toString() { return "demo.Shelf"; }
}
