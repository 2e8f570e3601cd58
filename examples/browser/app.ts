// A shopping list, and the fixture through which FitNesse uses it.
import { serve } from "slimwire/browser";

const form = document.forms[0] as HTMLFormElement;
const field = form.elements[0] as HTMLInputElement;
const list = document.querySelector("ul") as HTMLElement;

form.onsubmit = (event) => {
  event.preventDefault();
  list.appendChild(document.createElement("li")).textContent = field.value;
  console.log("added", field.value);
};

class ShoppingList {
  add(item: string): void {
    field.value = item;
    form.requestSubmit();
  }

  items(): (string | null)[] {
    return [...list.children].map((item) => item.textContent);
  }

  reload(): Promise<void> {
    location.reload();
    return new Promise(() => {});
  }
}

const port = Number(new URLSearchParams(location.search).get("port") ?? 8086);
void serve({ ShoppingList }, { port });
