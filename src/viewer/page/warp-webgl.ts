// Bends the pictures in hand with WebGL2. The geometry is worked out in doubles, so the shaders see only pixels.
import type { ArrayPair } from "../../core/batch.ts";
import type { Shot, Size } from "../view.ts";
import { type Mesh, meshOf, sharesOf } from "./mesh.ts";
import type { Held, Warper } from "./warp.ts";

const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec2 corner;
layout(location = 1) in vec2 place;
out vec2 at;
void main() {
  at = place;
  gl_Position = vec4(2.0 * corner.x - 1.0, 1.0 - 2.0 * corner.y, 0.0, 1.0);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform sampler2D picture;
in vec2 at;
out vec4 color;
void main() {
  bool isInside = at == clamp(at, 0.0, 1.0);
  vec4 own = isInside ? texture(picture, at) : vec4(0.0);
  color = own + (1.0 - own.a);
}`;

/** As shares of the picture's sides. */
function interleaved([xs, ys]: ArrayPair, { width, height }: Size): Float32Array {
  const pairs = new Float32Array(2 * xs.length);
  for (let i = 0; i < xs.length; i++) {
    pairs[2 * i] = xs[i] / width;
    pairs[2 * i + 1] = ys[i] / height;
  }
  return pairs;
}

function linkedProgram(gl: WebGL2RenderingContext): WebGLProgram | undefined {
  const program = gl.createProgram();
  for (const [type, text] of [
    [gl.VERTEX_SHADER, VERTEX_SHADER],
    [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
  ] as const) {
    const shader = gl.createShader(type);
    if (!shader) return undefined;
    gl.shaderSource(shader, text);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  return gl.getProgramParameter(program, gl.LINK_STATUS) ? program : undefined;
}

class WebglWarper implements Warper {
  readonly name = "webgl2";
  private readonly gl: WebGL2RenderingContext;
  private readonly buffers: WebGLBuffer[];
  private readonly textures = new Map<Held, WebGLTexture>();
  private meshed: { shot: Shot; mesh: Mesh } | undefined;

  constructor(gl: WebGL2RenderingContext) {
    this.gl = gl;
    this.buffers = [0, 1].map((location) => {
      const buffer = gl.createBuffer();
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, 2, gl.FLOAT, false, 0, 0);
      return buffer;
    });
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    // An opaque canvas is quicker to put on the page, so white is mixed in here.
    gl.clearColor(1, 1, 1, 1);
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
  }

  draw(shot: Shot, held: readonly Held[]): void {
    const { gl } = this;
    const mesh = this.meshFor(shot);
    const shots = held.map((picture) => picture.shot);
    gl.clear(gl.COLOR_BUFFER_BIT);
    for (const [i, { places, triangles }] of sharesOf(mesh, shot, shots).entries()) {
      if (triangles.length === 0) continue;
      this.bindTexture(held[i]);
      this.fill(1, interleaved(places, shots[i]));
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, triangles, gl.STREAM_DRAW);
      gl.drawElements(gl.TRIANGLES, triangles.length, gl.UNSIGNED_INT, 0);
    }
    for (const [picture, texture] of this.textures) {
      if (held.includes(picture)) continue;
      gl.deleteTexture(texture);
      this.textures.delete(picture);
    }
  }

  private fill(location: number, values: Float32Array): void {
    const { gl } = this;
    gl.bindBuffer(gl.ARRAY_BUFFER, this.buffers[location]);
    gl.bufferData(gl.ARRAY_BUFFER, values, gl.STREAM_DRAW);
  }

  private meshFor(shot: Shot): Mesh {
    const { gl, meshed } = this;
    const { width, height, surface, view } = shot;
    const isSameSize = meshed?.shot.width === width && meshed.shot.height === height;
    if (isSameSize && meshed.shot.surface === surface && meshed.shot.view.span === view.span)
      return meshed.mesh;
    if (!isSameSize) {
      [gl.canvas.width, gl.canvas.height] = [width, height];
      gl.viewport(0, 0, width, height);
    }
    this.meshed = { shot, mesh: meshOf(shot) };
    this.fill(0, interleaved(this.meshed.mesh.corners, shot));
    return this.meshed.mesh;
  }

  private bindTexture(picture: Held): void {
    const { gl, textures } = this;
    const known = textures.get(picture);
    const texture = known ?? gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    if (known) return;
    textures.set(picture, texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, picture.canvas);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    for (const side of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T])
      gl.texParameteri(gl.TEXTURE_2D, side, gl.CLAMP_TO_EDGE);
  }
}

/** Undefined where there is no WebGL2. */
export function webglWarper(canvas: HTMLCanvasElement): Warper | undefined {
  const gl = canvas.getContext("webgl2", { alpha: false, antialias: false, depth: false });
  const program = gl && linkedProgram(gl);
  if (!gl || !program) return undefined;
  gl.useProgram(program);
  return new WebglWarper(gl);
}
