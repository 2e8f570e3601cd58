import fitnesse.testsystems.slim.results.SlimExceptionResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Says what FitNesse's own reader makes of an exception. It comes in hex, so that nothing alters it. */
public class Judge {
  public String effect(String hex) {
    String value = new String(HexFormat.of().parseHex(hex), StandardCharsets.UTF_8);
    SlimExceptionResult read = new SlimExceptionResult("id", value);
    try {
      read.getMessage();
    } catch (RuntimeException fatal) {
      return "ends the run";
    }
    if (read.isIgnoreScriptTestException() || read.isIgnoreAllTestException()) {
      return value.endsWith("_TEST:") || value.endsWith("_TESTS:") ? value.substring(14) : "ignores, but counts";
    }
    if (read.isStopTestException() || read.isStopSuiteException()) {
      return read.isStopTestException() ? "stops the test" : "stops the suite";
    }
    if (read.isNoMethodInClassException() || read.isNoInstanceException()) {
      return "is dropped if optional";
    }
    return read.hasMessage() ? "a message" : "a trace";
  }
}
