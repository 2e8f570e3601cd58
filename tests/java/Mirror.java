import fitnesse.slim.SlimStreamReader;
import fitnesse.slim.protocol.SlimDeserializer;
import fitnesse.slim.protocol.SlimSerializer;
import java.util.ArrayList;
import java.util.List;

/** Reads each frame with FitNesse's codec, reverses it at every depth, and writes it with that codec. */
public class Mirror {
  static List<Object> mirror(List<?> list) {
    List<Object> mirrored = new ArrayList<>();
    for (Object item : list) mirrored.add(0, item instanceof List ? mirror((List<?>) item) : item);
    return mirrored;
  }

  public static void main(String[] args) throws Exception {
    SlimStreamReader reader = new SlimStreamReader(System.in);
    for (String payload; !(payload = reader.getSlimMessage()).equals("bye"); ) {
      SlimStreamReader.sendSlimMessage(System.out, SlimSerializer.serialize(mirror(SlimDeserializer.deserialize(payload))));
    }
  }
}
