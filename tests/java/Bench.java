import static java.nio.charset.StandardCharsets.UTF_8;

import fitnesse.slim.protocol.SlimDeserializer;
import fitnesse.slim.protocol.SlimSerializer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** FitNesse's own codec, from and to bytes, once the compiler has warmed up. */
public class Bench {
  static volatile Object sink;

  static void report(String workload, String operation, Supplier<Object> work) {
    double[] rates = new double[25];
    for (int round = 0; round < rates.length; round++) {
      long start = System.nanoTime();
      int runs = 0;
      for (; System.nanoTime() - start < 80_000_000; runs++) sink = work.get();
      rates[round] = runs * 1e9 / (System.nanoTime() - start);
    }
    double[] warm = Arrays.stream(rates).skip(14).sorted().toArray();
    System.out.println(workload + "\t" + operation + "\tFitNesse (Java)\t" + warm[warm.length / 2]);
  }

  public static void main(String[] args) throws Exception {
    for (String workload : Arrays.copyOfRange(args, 1, args.length)) {
      byte[] frame = Files.readAllBytes(Path.of(args[0], workload + ".slim"));
      int header = new String(frame, 0, 20, UTF_8).indexOf(':') + 1;
      Supplier<List<Object>> decode = () -> SlimDeserializer.deserialize(new String(frame, header, frame.length - header, UTF_8));
      List<Object> tree = decode.get();
      report(workload, "decode", decode::get);
      report(workload, "encode", () -> SlimSerializer.serialize(tree).getBytes(UTF_8));
    }
  }
}
