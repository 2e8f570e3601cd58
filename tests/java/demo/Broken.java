package demo;

public class Broken {
  public Broken() { throw new IllegalStateException("broken"); }
}
