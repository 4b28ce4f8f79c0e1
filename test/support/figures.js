import { decode } from "fast-png";
import { toImage, toImageData, toSvg } from "fits-hpx";

/** The ends of viridis, as matplotlib publishes them. */
export const [LOW, HIGH] = ["68,1,84", "253,231,37"];

/** Of RGBA pixels: the middle and size of each patch whose colors pass the test. */
export function patches({ width, height, data }, test) {
  const isIn = Uint8Array.from({ length: width * height }, (_, at) =>
    Number(data[4 * at + 3] > 0 && test(`${data[4 * at]},${data[4 * at + 1]},${data[4 * at + 2]}`)),
  );
  const found = [];
  for (let first = isIn.indexOf(1); first >= 0; first = isIn.indexOf(1, first)) {
    const members = [first];
    isIn[first] = 0;
    for (const at of members) {
      for (const near of [-1, 0, 1].flatMap((row) => [-1, 0, 1].map((step) => at + row * width + step)))
        if (isIn[near]) [isIn[near], members[members.length]] = [0, near];
    }
    const mean = (place) => members.reduce((sum, at) => sum + place(at), 0) / members.length;
    found.push({
      x: mean((at) => at % width),
      y: mean((at) => Math.floor(at / width)),
      size: members.length,
    });
  }
  return found;
}

/** The sky alone, and the image that it shows. */
export async function bareFigure(input, options, style = {}) {
  const image = await toImage(input, options);
  return { image, ...(await toImageData(image, style)) };
}

/** A figure as the command makes it: its SVG, its texts, and the pixels of its data. */
export async function svgFigure(input, options = {}, style = {}) {
  const image = await toImage(input, { ...options, figure: style });
  const svg = await toSvg(image, style);
  const texts = [...svg.matchAll(/<text[^>]*>([^<]*)<\/text>/g)].map(([, text]) => text);
  const sky = decode(Buffer.from(/base64,([^"]+)/.exec(svg)[1], "base64"));
  return { image, svg, texts, sky, hasInset: svg.includes('class="inset"') };
}
