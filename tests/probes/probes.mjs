// The classes of tests/java/probe/Probes.java, for the types that `convert` has.
import { convert } from "slimwire";
import { serve } from "slimwire/server";

class Thing {}
class Stranger {}

class Source {
  text = () => "word";
  flag = () => true;
  number = () => 7;
  big = () => 5000000000;
  real = () => 2.5;
  day = () => new Date(2024, 1, 28);
  texts = () => ["a", "b"];
  numbers = () => [1, 2];
  hash = () => new Map([["key", "value"]]);
  thing = () => new Thing();
  stranger = () => new Stranger();
  nothing = () => null;
  act() {}
}

const readers = {
  Text: (value) => (value === null ? null : convert.toText(value)),
  Bool: convert.parseBool,
  Long: convert.parseInteger,
  Double: (value) => convert.formatFloat(convert.parseFloat(value)),
  Date: convert.parseDate,
  Texts: (value) => convert.parseList(value).map(convert.toText),
  MaybeBool: (value) => (value?.trim?.() === "" || value === null ? null : convert.parseBool(value)),
  Hash: convert.parseHash,
  Thing: (value) => convert.parse(Thing, value),
};

const probe = { Source };
for (const [name, read] of Object.entries(readers)) {
  class Probe {
    constructor(...given) {
      [this.value] = given.map((value) => read(value));
    }

    held = () => this.value;
    take = (value) => read(value);
    static pass = (value) => read(value);
    query = () => [[["value", this.value]]];
  }
  probe[`Of${name}`] = Probe;
  probe[`OwnerOf${name}`] = class {
    systemUnderTest = new Probe();
  };
}
await serve({ probe });
