// A decoder for the 9-byte frames of a Benewake TFmini Plus distance sensor, published as they come off its serial port:
//
//   pitscope decode tfmini --plugin tfmini-plugin.mjs --hex 59592c01e803c8099b
//
// Copy this file into Pitscope's plug-in folder to have it always.

const FRAME_BYTES = 9;
const HEADER = 0x5959;
/** Below this strength the distance is noise. */
const LEAST_STRENGTH = 100;

/** @type {import("../dist/plugin.d.ts").Decoder} */
export default {
  name: "tfmini",
  accepts: (type) => type === "tfmini",
  suggestTypes: () => ["tfmini"],
  options: [{ key: "unit", description: "The unit that the sensor is set to", choices: ["cm", "mm"], default: "cm" }],

  // Runs once for each channel. A throw costs that channel, and its message is shown there.
  open({ options }) {
    const countsPerMeter = options.unit === "mm" ? 1000 : 100;
    return {
      // Runs for each sample. A throw costs that sample.
      decode(payload, trace) {
        if (payload.length !== FRAME_BYTES) throw new Error(`a frame has ${FRAME_BYTES} bytes, not ${payload.length}`);
        // The payload is a window on a larger buffer.
        const view = new DataView(payload.buffer, payload.byteOffset, payload.byteLength);
        if (view.getUint16(0) !== HEADER) throw new Error("a frame starts with 59 59");

        // `trace` is only there for the inspector, which lights the bytes that it is told about.
        const member = (name, start, convert) => {
          const value = convert(view.getUint16(start, true));
          trace?.leaf(name, "uint16", value, { start, end: start + 2 });
          return value;
        };
        const meters = member("meters", 2, (count) => count / countsPerMeter);
        const strength = member("strength", 4, (count) => count);
        const celsius = member("celsius", 6, (count) => count / 8 - 256);

        const sum = payload.subarray(0, 8).reduce((total, byte) => total + byte, 0) % 256;
        if (sum !== payload[8]) throw new Error(`the checksum is ${payload[8]}, and should be ${sum}`);
        // A member that is left out has no sample at this time.
        return { meters: strength >= LEAST_STRENGTH ? meters : undefined, strength, celsius };
      },
    };
  },
};
