use slimwire_server::{FromInput, ToOutput, fixture};

#[derive(FromInput)]
enum Shape {
    Circle(f64), // error: a cell cannot hold these fields; implement `FromInput` by hand
}

#[derive(ToOutput)]
struct Point(i32, i32); // error: a row's columns need names; name the fields, or implement `ToOutput`

struct Paint;

#[fixture]
impl Paint {
    pub fn spend(self) {} // error: a fixture outlives its calls: take `&self` or `&mut self`, or leave it out with `#[fixture(skip)]`

    pub fn any<T>(&self, _value: T) {} // error: a page cannot choose a type: write one in its place, or leave it out with `#[fixture(skip)]`

    pub fn text(&self, _value: impl ToString) {} // error: a page cannot choose a type: write one in its place, or leave it out with `#[fixture(skip)]`

    pub fn fill(&self, _tin: &mut String) {} // error: a cell cannot be changed: take a value or an `Object<T>`, or leave it out with `#[fixture(skip)]`
}

struct Stack<T>(T);

#[fixture]
impl<T> Stack<T> {} // error: a page cannot choose a type: write `impl` for one, such as `Stack<i32>`

#[fixture(colour = "red")] // error: expected a "name", or `system_under_test = field`
impl Point {}

fn main() {}
