use slimwire_server::{Fixtures, fixture};

struct Colour;
struct Silent;

#[derive(Default)]
struct Paint;

#[fixture]
impl Paint {
    pub fn new(_name: &str) -> Result<Self, Silent> { // error: a constructor cannot fail with `Silent`
        Ok(Self)
    }

    pub fn mix(&self, _parts: u8, _colour: Colour) {} // error: a fixture cannot take `Colour` as a parameter

    pub fn mix_all(&self, _colours: Vec<Colour>) {} // error: a fixture cannot take `Colour` as a parameter

    pub fn colour(&self) -> Colour { // error: a fixture cannot return `Colour`
        Colour
    }

    pub fn dry(&self) -> Result<bool, Silent> { // error: a fixture cannot return `Result<bool, Silent>`
        Ok(true)
    }
}

fn main() {
    let _ = Fixtures::new().with::<Paint>().with::<Colour>(); // error: `Colour` is not a fixture
}
