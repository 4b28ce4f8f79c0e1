import { openImage, toImageData } from "fits-hpx";

export async function draw(file: File, context: CanvasRenderingContext2D): Promise<void> {
  const { signal } = new AbortController();
  context.putImageData(await toImageData(await openImage(file), { signal }), 0, 0);
}
