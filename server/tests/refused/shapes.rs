use slimwire_server::{FromInput, ToOutput, fixture};

#[derive(FromInput)]
enum Shape {
    Circle(f64),
}

#[derive(ToOutput)]
struct Point(i32, i32);

struct Paint;

#[fixture]
impl Paint {
    pub fn spend(self) {}

    pub fn any<T>(&self, _value: T) {}

    pub fn text(&self, _value: impl ToString) {}

    pub fn fill(&self, _tin: &mut String) {}
}

struct Stack<T>(T);

#[fixture]
impl<T> Stack<T> {}

#[fixture(colour = "red")]
impl Point {}

fn main() {}
