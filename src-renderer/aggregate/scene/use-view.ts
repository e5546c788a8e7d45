import { useMemo, useState } from 'react';
import type { Study } from '../../../src-core/study/schema.ts';
import { moved } from '../../../src-core/systems/aggregate/vectors.ts';
import type { Size } from '../../plots/hooks.ts';
import { readModel } from '../model.ts';
import { useSession } from '../session.ts';
import {
  type Bearing,
  type Camera,
  firstBearing,
  fitted,
  marksOf,
  type Point,
  sceneOf,
  shiftOf,
} from './camera.ts';

export type Tool = 'view' | 'move' | 'turn' | 'add';

/** How far the view zooms out and in from the whole aggregate. */
const ZOOM_LIMITS = [0.1, 300];

/** The camera shows the whole aggregate until the user zooms, pans or drags a site; then it is held. */
export function useView(size: Size) {
  const { model } = useSession();
  const [bearing, setBearing] = useState<Bearing & { readonly largestScale?: number }>();
  const [held, hold] = useState<Camera>();
  /** The study as it would be if a drag ended now. */
  const [draft, setDraft] = useState<Study>();
  const [box, setBox] = useState<readonly [Point, Point]>();
  const scene = useMemo(() => sceneOf(draft ? readModel(draft) : model), [draft, model]);
  const camera = useMemo(() => {
    if (held) return held;
    const whole = fitted(scene, bearing ?? firstBearing(scene), size);
    return { ...whole, scale: Math.min(whole.scale, bearing?.largestScale ?? Infinity) };
  }, [held, scene, bearing, size]);
  const marks = useMemo(() => marksOf(scene, camera, size), [scene, camera, size]);

  return {
    size,
    scene,
    camera,
    marks,
    box,
    setBox,
    setDraft,
    hold,
    /** Turning never enlarges the picture, which would make it pulse. */
    turnFrom(start: Camera, sideways: number, upwards: number) {
      const elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, start.elevation + upwards));
      const turned = { azimuth: start.azimuth - sideways, elevation };
      if (held) hold({ ...held, ...turned });
      else setBearing({ ...turned, largestScale: camera.scale });
    },
    /** Keeps the point `about` where it is on the screen. */
    zoom(factor: number, about: Point = { x: size.width / 2, y: size.height / 2 }) {
      const [least, most] = ZOOM_LIMITS.map((limit) => limit * fitted(scene, camera, size).scale);
      const scale = Math.max(least, Math.min(most, camera.scale * factor));
      const offset = shiftOf(camera, about.x - size.width / 2, about.y - size.height / 2);
      hold({ ...camera, scale, centre: moved(camera.centre, offset, 1 - camera.scale / scale) });
    },
    showAll({ azimuth, elevation }: Bearing = camera) {
      setBearing({ azimuth, elevation });
      hold(undefined);
    },
  };
}

export type View = ReturnType<typeof useView>;
