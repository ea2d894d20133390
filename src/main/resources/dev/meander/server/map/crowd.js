// Stamps markers into an array of pixels. With thousands, that is several times as quick as a call of the canvas for each.

import { PICTURES } from './sprites.js';

/** A picture is prepared at each half pixel, or slow objects would move in jerks. */
const PHASES = [[0, 0], [0.5, 0], [0, 0.5], [0.5, 0.5]];

/** Room around the canvas, so that a stamp at its edge needs no clipping. */
const BORDER = 64;

export class Crowd {
  #image;
  #pixels;
  #stamps;

  /** Starts an empty frame of a canvas's size. */
  begin(canvas) {
    const width = canvas.width + 2 * BORDER;
    const height = canvas.height + 2 * BORDER;
    if (this.#image?.width !== width || this.#image.height !== height) {
      this.#image = new ImageData(width, height);
      this.#pixels = new Uint32Array(this.#image.data.buffer);
      this.#stamps = new Map();
    }
    this.#pixels.fill(0);
  }

  /** Returns a function that stamps one of a sheet's pictures, given its corner in device pixels. */
  stamperFor(sheet) {
    if (!this.#stamps.has(sheet)) {
      this.#stamps.set(sheet, PHASES.map((phase) => stampsOf(sheet, phase, this.#image.width)));
    }
    const stamps = this.#stamps.get(sheet);
    const pixels = this.#pixels;
    const { width, height } = this.#image;
    return (picture, left, top) => {
      const x = Math.round(2 * (left + BORDER));
      const y = Math.round(2 * (top + BORDER));
      if (x < 0 || y < 0 || x / 2 + sheet.side > width || y / 2 + sheet.side > height) {
        return;
      }
      const { offsets, colours } = stamps[(x & 1) + 2 * (y & 1)][picture];
      const corner = (y >> 1) * width + (x >> 1);
      for (let i = 0; i < offsets.length; i++) {
        // No blending: the top byte is the opacity, and a faint pixel gives way to a stronger one.
        const opacity = colours[i] >>> 24;
        if (opacity > 200 || opacity > pixels[corner + offsets[i]] >>> 24) {
          pixels[corner + offsets[i]] = colours[i];
        }
      }
    };
  }

  end(pen) {
    pen.putImageData(this.#image, -BORDER, -BORDER);
  }
}

/** For each picture, the pixels that are not clear, by their distance from its corner in rows of this width. */
function stampsOf({ bitmap, side }, [right, down], rowWidth) {
  const pen = new OffscreenCanvas(bitmap.width, side).getContext('2d', { willReadFrequently: true });
  pen.drawImage(bitmap, right, down);
  return Array.from({ length: PICTURES }, (_, picture) => {
    const square = new Uint32Array(pen.getImageData(picture * side, 0, side, side).data.buffer);
    const painted = [...square.keys()].filter((at) => square[at] !== 0);
    return {
      offsets: Int32Array.from(painted, (at) => Math.floor(at / side) * rowWidth + (at % side)),
      colours: Uint32Array.from(painted, (at) => square[at]),
    };
  });
}
