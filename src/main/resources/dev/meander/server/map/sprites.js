// The ready-made pictures of markers: an arrowhead for each heading, and a dot for an object not seen to move.

import { GROUND } from './colours.js';

const HEADINGS = 32;
export const PICTURES = HEADINGS + 1;

const sheets = new Map();

export function pictureOf({ heading }) {
  return heading === undefined ? HEADINGS : Math.round((heading / (2 * Math.PI) + 1) * HEADINGS) % HEADINGS;
}

/** A canvas with the pictures side by side, each `side` device pixels square. */
export function sheetFor(colour, radius) {
  const key = [colour, radius, devicePixelRatio].join();
  if (!sheets.has(key)) {
    const unit = radius * devicePixelRatio;
    const side = 2 * Math.ceil(1.7 * unit + 2);
    const canvas = new OffscreenCanvas(side * PICTURES, side);
    const pen = canvas.getContext('2d');
    Object.assign(pen, { fillStyle: colour, strokeStyle: GROUND, lineWidth: 0.45, lineJoin: 'round' });
    for (let picture = 0; picture < PICTURES; picture++) {
      pen.setTransform(unit, 0, 0, unit, (picture + 0.5) * side, side / 2);
      pen.rotate((2 * Math.PI * picture) / HEADINGS);
      const shape = new Path2D(picture < HEADINGS ? 'M1.5 0 -1.1 1 -.65 0 -1.1 -1Z' : 'M.9 0A.9 .9 0 1 1 .9 -.01Z');
      pen.stroke(shape);
      pen.fill(shape);
    }
    sheets.set(key, { bitmap: canvas.transferToImageBitmap(), side });
  }
  return sheets.get(key);
}
