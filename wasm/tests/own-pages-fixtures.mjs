// What FitNesse's own Slim pages call, written from what the pages expect.
import { setTimeout } from "node:timers/promises";
import { convert } from "slimwire";
import { HANDLES_SYMBOLS, serve, symbols } from "slimwire/server";

const { parseInteger: int, parseFloat: float, formatFloat } = convert;
const text = (argument) => (argument === null ? null : convert.toText(argument));

class StopTestError extends Error {}
class IgnoreScriptTestError extends Error {}
class IgnoreAllTestsError extends Error {}

const raise = (error) => {
  throw error;
};

class EchoFixture {
  #name = "";
  echo = text;
  echoAndLog = text;
  echoToStdout = (words) => console.log(words) ?? words;
  echoInt = int;
  setName = (name) => void (this.#name = name);
  name = () => this.#name;
  nameContains = (part) => this.#name.includes(part);
  ignore = (reason) => raise(new IgnoreScriptTestError(reason));
  ignoreAll = (reason) => raise(new IgnoreAllTestsError(reason));
}

class HashFixture {
  #rows;
  sendAsHash = (hash) => void (this.#rows = convert.parseHash(hash));
  hashIs = (key) => this.#rows.get(key) ?? null;
  hash = () => new Map([...this.#rows].sort());
}

class TableOrDecisionFixture {
  parsingAs = () => "Parsed as Decision fixture";
  doTable = (rows) => rows.map(() => ["no change", "pass: Parsed as Table fixture"]);
}

class SplitFixture {
  constructor(lines) {
    const rowOf = (line) => line.split(",").map((word, index) => [index + 1, word]);
    this.query = () => lines.split(";").map(rowOf);
  }
}

class DuplicateRows {
  constructor(phase) {
    const suite = (...tests) => ["SuiteSetUp", ...tests, "SuiteTearDown"];
    const suites = [suite("TestOneOne", "TestOneTwo"), suite("TestOneThree")];
    const pages = (phase === "A" ? suites : suites.reverse()).flat();
    this.query = () => pages.map((page) => ({ x: `SuiteChildOne.${page}` }));
  }
}

class SystemExitTable {
  #code;
  #message;
  setSystemExitCode = (code) => void (this.#code = int(code));
  exceptionMessage = () => this.#message;
  execute() {
    try {
      process.exit(this.#code);
    } catch (error) {
      this.#message = error.message;
    }
  }
}

class SystemExitTableConfiguration {
  setSystemPropertyTo = (name, value) => Boolean(name && value);
  restoreOriginalSystemProperty = (name) => Boolean(name);
}

class TestSlim {
  #text = null;
  constructor(number = 0, other = null) {
    this.number = int(number);
    this.#text = other?.getStringArg() ?? null;
  }
  setString = (value) => void (this.#text = text(value));
  getStringArg = () => this.#text;
  getStringFromOther = (other) => other.getStringArg();
  returnConstructorArg = () => this.number;
  isSame = (other) => other === this;
  echoString = text;
  echoInt = int;
  oneInt = (number) => void int(number);
  echoDouble = (number) => formatFloat(float(number));
  echoBoolean = convert.parseBool;
  addTo = (one, other) => int(one) + int(other);
  concatenateThreeArgs = (first, second, third) => `${first} ${second} ${third}`;
  throwNormal = () => raise(new Error("This is my exception"));
  throwExceptionWithMessage = () => raise(new Error("message:<<Test message>>"));
  toString = () => `TestSlim: ${this.number}, ${this.#text}`;
  createTestSlimWithString(value) {
    const made = new TestSlim();
    made.setString(value);
    return made;
  }
}

class Letters extends Array {}

class TestSlimWithConverter {
  getList = () => ["a", "b", "c"];
  getObject = () => Letters.from(this.getList());
  getArrayList = this.getObject;
  sameList = (list) => convert.toText(list).slice(1, -1) === "a, b, c";
  setListConverter = () => convert.register(Letters, { format: (list) => `{${list.join(", ")}}` });
  removeListConverter = () => convert.register(Letters);
  resetConverters = this.removeListConverter;
}

class TestQuery {
  constructor(count) {
    const rowOf = (_, index) => Object.entries({ n: index + 1, "2n": 2 * index + 2 });
    this.query = () => Array.from({ length: int(count) }, rowOf);
  }
}

class TableResultExtractor {
  getValueFromQueryResultSymbol = (rows, row, column) => new Map(rows[row]).get(column);
  getValueFromTableResultSymbol = (rows, row, column) => rows[row][column];
  freeSymbol = () => null;
}

class Employee {
  constructor(companyNumber, employeeNumber, firstName, lastName, hireDate) {
    Object.assign(this, { companyNumber, employeeNumber, firstName, lastName, hireDate });
  }
}

class EmployeesHiredBefore {
  constructor(date) {
    convert.parseDate(date);
  }
  query = () => [
    new Employee(4808147, 1429, "Bob", "Martin", new Date(1974, 9, 10)),
    new Employee(5123122, 8832, "James", "Grenning", new Date(1979, 11, 15)),
  ];
}

class ShouldIBuyMilk {
  setCashInWallet = (cash) => void (this.cash = int(cash));
  setPintsOfMilkRemaining = (pints) => void (this.pints = int(pints));
  setCreditCard = (card) => void (this.card = card === "yes");
  goToStore = () => (!this.pints && (this.cash > 2 || this.card) ? "yes" : "no");
}

class AddUpChange {
  #cents = 0;
  reset = () => void (this.#cents = 0);
  set = (coin, count) => void (this.#cents += int(count) * (coin === "$1" ? 100 : parseInt(coin)));
  get = (column) => (column === "$ total" ? (this.#cents / 100).toFixed(2) : this.#cents);
}

class LoginDialogDriver {
  #attempts = 0;
  #isIn = false;
  constructor(user, password) {
    Object.assign(this, { user, password });
  }
  loginMessage = () => `${this.user} ${this.#isIn ? "" : "not "}logged in.`;
  numberOfLoginAttempts = () => this.#attempts;
  loginWithUsernameAndPassword(user, password) {
    this.#attempts++;
    this.#isIn = user === this.user && password === this.password;
    return this.#isIn;
  }
}

class Bowling {
  doTable([marks, totals]) {
    const pinsOf = (mark, before) => ({ X: 10, "/": 10 - before, "-": 0 })[mark] ?? int(mark);
    const balls = [];
    marks
      .slice(0, 20)
      .filter(Boolean)
      .forEach((mark) => balls.push(pinsOf(mark, balls.at(-1))));
    const verdicts = totals.map(() => "");
    let score = 0;
    for (let frame = 0; frame < 10; frame++) {
      const [first, second = 0, third = 0] = balls;
      score += first + second + (first === 10 || first + second === 10 ? third : 0);
      balls.splice(0, first === 10 ? 1 : 2);
      const column = frame < 9 ? 2 * frame + 1 : 20;
      verdicts[column] = int(totals[column]) === score ? "pass" : `fail:${score}`;
    }
    return [[], verdicts];
  }
}

class TableTableIncFirstCol {
  doTable = (rows) => rows.map(([first]) => ["no change", `pass:${int(first) + 1}`]);
}

class IncFirstColWithSymbols {
  constructor() {
    symbols.set(HANDLES_SYMBOLS, String.raw`tableTable.*\.doTable`);
  }
  doTable(rows) {
    symbols.set(HANDLES_SYMBOLS, null);
    return rows.map(([first, second]) => {
      const next = int(first.replace(/\$(\w+)/g, (_, name) => text(symbols.get(name)))) + 1;
      const assigned = /^\$(\w+)=$/.exec(second);
      if (assigned) {
        symbols.set(assigned[1], next);
      }
      return ["no change", `pass:${next}`];
    });
  }
}

class DecisionTableExecuteThrows {
  #x = 1;
  constructor(failing = "execute") {
    this.failing = failing;
    for (const step of ["execute", "reset", "beginTable", "endTable"]) {
      this[step] = () => this.#risk(step);
    }
  }
  setWhichMethodsFail = (failing) => void (this.failing = failing);
  table = (rows) => rows && this.#risk("table");
  x = () => this.#risk("getX") ?? this.#x;
  setX = (x) => this.#risk("setX") ?? void (this.#x = x);
  #risk(step) {
    if (this.failing.includes(step) || this.failing === "Total Disaster") {
      throw new Error(`${step.toUpperCase()}_THROWS`);
    }
  }
}

class ConstructorThrows {
  constructor(message) {
    throw message === "stop test" ? new StopTestError(message) : new Error(message);
  }
}

class DetailedDiff {
  echo = text;
  constructor() {
    const types = { String: text, Symbol: text, Int: int, Double: (x) => formatFloat(float(x)) };
    for (const [type, read] of Object.entries(types)) {
      let held;
      this[`setActual${type}`] = (value) => void (held = read(value));
      this[`expected${type}`] = () => held;
    }
  }
}

class Sleep {
  setTimer = (milliseconds) => void (this.timer = int(milliseconds));
  doSleep = () => setTimeout(this.timer, `WakeUp ${this.timer}`);
}

/** A class whose method `action` can be seen, by `witness`, to have been called. */
const witnessed = (action, witness) =>
  class {
    constructor() {
      let isCalled = false;
      this[action] = () => void (isCalled = true);
      this[witness] = () => isCalled;
    }
  };

class MySystemUnderTestDriver extends witnessed("foo", "driverCalled") {
  systemUnderTest = new (witnessed("bar", "systemUnderTestCalled"))();
}

class NullFixture {
  constructor(unused = null) {
    this.unused = unused;
  }
  getNull = () => null;
  getBlank = () => "";
}

class Division {
  setNumerator = (number) => void (this.numerator = float(number));
  setDenominator = (number) => void (this.denominator = float(number));
  quotient = () => formatFloat(this.numerator / this.denominator);
}

const game = { players: new Set(), hasStarted: false };

class AddRemovePlayerFixture {
  setPlayerName = (name) => void (this.name = name);
  addPlayer = () => !game.hasStarted && Boolean(game.players.add(this.name));
  removePlayer = () => !game.hasStarted && game.players.delete(this.name);
  countPlayers = () => game.players.size;
}

class GameTurnFixture {
  setRoll = (roll) => void (game.hasStarted = int(roll) > 0);
  player = () => [...game.players][0];
  gameHasStarted = () => game.hasStarted;
}

class Properties {
  #all = new Map();
  setProperty = (key, value) => void this.#all.set(key, value);
  getProperty = (key) => this.#all.get(key) ?? null;
  containsValue = (value) => [...this.#all.values()].includes(value);
  size = () => this.#all.size;
}

class ChronoUnit {
  seconds = 3600;
  static values = () => ["HOURS"];
  static valueOf = (name) => (name === "HOURS" ? new ChronoUnit() : null);
}

class Instant {
  constructor(seconds) {
    this.seconds = seconds;
  }
  static parse = (moment) => new Instant(Date.parse(moment) / 1000);
  plusSeconds = (seconds) => new Instant(this.seconds + int(seconds));
  until = (other, unit) => (other.seconds - this.seconds) / unit.seconds;
}

const fixtures = {
  "fitnesse.fixtures": {
    EchoFixture,
    HashFixture,
    TableOrDecisionFixture,
    SplitFixture,
    DuplicateRows,
    SystemExitTable,
    SystemExitTableConfiguration,
  },
  "fitnesse.slim.test": {
    ...{ TestSlim, TestSlimWithConverter, TestQuery, TableResultExtractor, EmployeesHiredBefore },
    ...{ ShouldIBuyMilk, AddUpChange, LoginDialogDriver, Bowling, TableTableIncFirstCol, Sleep },
    ...{ DecisionTableExecuteThrows, ConstructorThrows, DetailedDiff, MySystemUnderTestDriver },
    NullFixture,
    EchoScript: EchoFixture,
    MyFixture: class {
      doBusinessLogic = () => 42;
    },
    DummyTableTableReturnsNull: class {
      doTable = (rows) => rows && null;
    },
    "statementexecutorconsumer.TableTableIncFirstCol": IncFirstColWithSymbols,
    library: {
      LibraryFixture: class {},
      EchoSupport: witnessed("echo", "echoSupportCalled"),
      SpecialEchoSupport: witnessed("echo", "specialEchoSupportCalled"),
      LibraryInSetUp: witnessed("echo", "echoInSetUpLibraryCalled"),
    },
  },
  eg: {
    Division,
    "triviaGameExample.fitnesseFixtures": { AddRemovePlayerFixture, GameTurnFixture },
  },
  java: { util: { Properties }, time: { Instant, temporal: { ChronoUnit } } },
};

await serve(fixtures, { expressions: true });
