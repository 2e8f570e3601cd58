package demo;

import java.util.List;

public class Menu {
  public List<Object> query() { return List.of(row("tea", "2"), row("🍮", "7")); }

  private static Object row(String dish, String price) { return List.of(List.of("dish", dish), List.of("price", price)); }
}
