import { InvalidArgumentError } from "commander";
import { messageOf } from "../../decoders/errors.ts";
import { decodePayload } from "../../decoders/messages.ts";
import { type CommandFile, collect, examples } from "../command.ts";
import { type DecodeOptions, settingsOf, withDecodeOptions } from "../decode-options.ts";
import { printJson, warn } from "../output.ts";

function parseHex(text: string): Uint8Array {
  const digits = text.replace(/\b0x|[\s:,-]/gi, "");
  if (!/^[\da-f]*$/i.test(digits) || digits.length % 2 > 0)
    throw new InvalidArgumentError("It must be pairs of hex digits.");
  return new Uint8Array(Buffer.from(digits, "hex"));
}

async function decode(type: string, options: DecodeOptions & { hex: Uint8Array[] }): Promise<void> {
  const { decoderFor, optionsFor, schemasFor } = await import("../../recording/decoding/decode-settings.ts");
  const settings = await settingsOf(options);
  const decoder = decoderFor(settings, type);
  for (const problem of settings.problems) warn(`warning: ${problem}`);
  if (!decoder) {
    throw new Error(
      `No decoder knows the type "${type}". There are: ${settings.decoders.map(({ name }) => name).join(", ")}`,
    );
  }
  const schemas = (language: string) => schemasFor(settings, language);
  const channel = decoder.open({ type, options: optionsFor(settings, ""), schemas, view: "payload" });
  if (channel.note) warn(`note: ${channel.note}`);
  const leftOut: string[] = [];
  let hasMessages = false;
  for (const [i, payload] of options.hex.entries()) {
    try {
      const value = decodePayload(channel, payload, (error) => leftOut.push(`in payload ${i + 1}, ${error.message}`));
      hasMessages ||= Array.isArray(value) && value.length > 0;
      printJson(value);
    } catch (error) {
      throw new Error(`Cannot decode payload ${i + 1} as ${type}: ${messageOf(error)}`);
    }
  }
  if (leftOut.length > 0 && !hasMessages) throw new Error(`Cannot decode any message as ${type}: ${leftOut[0]}`);
  for (const problem of leftOut) warn(`warning: ${problem}`);
}

const register: CommandFile = (program) => {
  const command = program
    .command("decode")
    .description("decode payloads given in hex, in order on one channel, into a line of JSON each")
    .argument("<type>", "a channel's type, such as struct:Pose2d, zcm:pkg.name or spinel:Cc")
    .requiredOption("--hex <hex...>", "payloads; repeats", collect(parseHex))
    .addHelpText(
      "after",
      examples(
        "pitscope decode struct:Rotation2d --hex 000000000000f83f",
        "pitscope decode struct:Arm --schema Arm.struct --hex 0102",
        "pitscope decode spinel --option framing=hdlc --hex 7e8102 43d3d37e",
      ),
    );
  withDecodeOptions(command).action(decode);
};

export default register;
