package other;

public class Shelf {
  private final String name;

  public Shelf(String name) { this.name = name; }

  public String shelf() { return "other:" + name; }
}
