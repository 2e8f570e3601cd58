use slimwire_server::{Fixtures, fixture};

struct Colour;
struct Silent;

#[derive(Default)]
struct Paint;

#[fixture]
impl Paint {
    pub fn new(_name: &str) -> Result<Self, Silent> {
        Ok(Self)
    }

    pub fn mix(&self, _parts: u8, _colour: Colour) {}

    pub fn mix_all(&self, _colours: Vec<Colour>) {}

    pub fn colour(&self) -> Colour {
        Colour
    }

    pub fn dry(&self) -> Result<bool, Silent> {
        Ok(true)
    }
}

fn main() {
    let _ = Fixtures::new().with::<Paint>().with::<Colour>();
}
