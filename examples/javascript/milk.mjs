import { Decoder, SlimwireError, buildInstruction, decode, encode, parseReply } from "slimwire";

const frame = encode([
  buildInstruction({ id: "1", operation: "call", instance: "till", method: "add", args: ["😀"] }),
]);
const decoder = new Decoder();
console.log(decoder.push(frame.subarray(0, 10)).length); // 0
console.log(JSON.stringify(decoder.push(frame.subarray(10)))); // [[["1","call","till","add","😀"]]]
console.log(parseReply(["1", "__EXCEPTION__:message:<<no change>>"]).message); // no change

try {
  decode("000003:bye000021:[000001:000001:😀:]");
} catch (error) {
  if (error instanceof SlimwireError)
    console.log(error.offset, error.diagnosis.dialect, error.decoded[0]); // 25 codepoints bye
}
