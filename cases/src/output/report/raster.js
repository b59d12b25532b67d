// Draws flat faces with a depth buffer. It needs no WebGL, so it also works over a remote desktop
// and in print.
"use strict";

class Raster {
  /** @param {number} width @param {number} height */
  constructor(width, height) {
    Object.assign(this, { width, height, image: new ImageData(width, height) });
    this.pixels = new Uint32Array(this.image.data.buffer);
    this.depths = new Float32Array(width * height);
    /** The face at each pixel, or -1. */
    this.faces = new Int32Array(width * height);
  }

  /** Keeps the colours, and lets all that follows cover them. */
  forgetDepths() {
    this.depths.fill(-Infinity);
    this.faces.fill(-1);
  }

  /**
   * @param {Float32Array} at x, y and depth of each vertex, in pixels
   * @param {ArrayLike<number>} corners four offsets into `at`; a repeated one ends the face
   * @param {number} colour @param {number} face @param {number} weight the width of a line
   */
  face(at, corners, colour, face, weight) {
    const a = corners[0], b = corners[1], c = corners[2], d = corners[3];
    if (b === c) return this.line(at, a, b, colour, face, a === b ? 4 * weight : weight);
    this.triangle(at, a, b, c, colour, face);
    if (d !== c) this.triangle(at, a, c, d, colour, face);
  }

  /** @param {number} pixel @param {number} depth @param {number} colour @param {number} face */
  plot(pixel, depth, colour, face) {
    if (depth <= this.depths[pixel]) return;
    this.depths[pixel] = depth;
    this.pixels[pixel] = colour;
    this.faces[pixel] = face;
  }

  /** @param {Float32Array} at @param {number} a @param {number} b @param {number} c @param {number} colour @param {number} face */
  triangle(at, a, b, c, colour, face) {
    const x = at[a], y = at[a + 1], z = at[a + 2];
    const bx = at[b] - x, by = at[b + 1] - y, cx = at[c] - x, cy = at[c + 1] - y;
    const area = bx * cy - by * cx;
    if (area === 0) return;
    const left = Math.max(0, Math.ceil(x + Math.min(0, bx, cx)));
    const right = Math.min(this.width - 1, x + Math.max(0, bx, cx));
    const bottom = Math.min(this.height - 1, y + Math.max(0, by, cy));
    for (let row = Math.max(0, Math.ceil(y + Math.min(0, by, cy))); row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const u = ((column - x) * cy - (row - y) * cx) / area;
        const v = (bx * (row - y) - by * (column - x)) / area;
        if (u < -1e-5 || v < -1e-5 || u + v > 1 + 1e-5) continue;
        this.plot(row * this.width + column, z + u * (at[b + 2] - z) + v * (at[c + 2] - z), colour, face);
      }
    }
  }

  /** @param {Float32Array} at @param {number} a @param {number} b @param {number} colour @param {number} face @param {number} weight */
  line(at, a, b, colour, face, weight) {
    const steps = Math.min(20000, Math.ceil(Math.hypot(at[b] - at[a], at[b + 1] - at[a + 1])) || 1);
    for (let step = 0; step <= steps; step++) {
      const along = (axis) => at[a + axis] + ((at[b + axis] - at[a + axis]) * step) / steps;
      const left = Math.round(along(0) - weight / 2), top = Math.round(along(1) - weight / 2), depth = along(2);
      for (let row = Math.max(0, top); row < Math.min(this.height, top + weight); row++) {
        for (let column = Math.max(0, left); column < Math.min(this.width, left + weight); column++) {
          this.plot(row * this.width + column, depth, colour, face);
        }
      }
    }
  }

  /** Darkens the silhouette, and with `everyFace` the border of each face. @param {boolean} everyFace */
  outline(everyFace) {
    const { faces, pixels, width } = this;
    const parts = (own, other) => own !== other && (everyFace || own < 0 || other < 0);
    for (let pixel = 0; pixel < faces.length - width; pixel++) {
      if (parts(faces[pixel], faces[pixel + 1]) || parts(faces[pixel], faces[pixel + width])) {
        pixels[pixel] = 0xff000000 | ((pixels[pixel] >>> 1) & 0x7f7f7f);
      }
    }
  }
}
