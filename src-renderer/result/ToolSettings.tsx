import { delayAxisOf, extentOf } from '../../src-core/data/analysis/axes.ts';
import type { BeatingOptions } from '../../src-core/data/analysis/beating.ts';
import type { Point } from '../../src-core/data/analysis/cuts.ts';
import { isConvertible, toWavenumber } from '../../src-core/data/analysis/spectral-units.ts';
import { Dropdown } from '../controls/Choice.tsx';
import { NumberEntry } from './NumberEntry.tsx';
import { setPickedPoints } from './picked-point.ts';
import type { Scene } from './scene.ts';
import { pickAt, type Setting, shownValue } from './subject.ts';
import type { Choose } from './view-choices.ts';
import { Tick } from './ViewControls.tsx';

const BACKGROUNDS = [
  [0, '− constant'],
  [1, '− 1 decay'],
  [2, '− 2 decays'],
  [3, '− 3 decays'],
] as const;

interface Props {
  readonly setting: Setting;
  readonly scene: Scene;
  readonly onChoose: Choose;
}

/** The coordinates of one of the scene's points, in the unit on screen. */
function PointEntries({
  setting,
  scene: { points },
  index,
  name,
}: Omit<Props, 'onChoose'> & { readonly index: number; readonly name?: string }) {
  const { dataset, unit } = setting;
  const move = (side: number, typed: number) => {
    const value = isConvertible(dataset.axes, dataset.axes.length - 2 + side)
      ? toWavenumber(typed, unit)
      : typed;
    const moved: Point = side === 0 ? [value, points[index][1]] : [points[index][0], value];
    setPickedPoints(points.map((point, own) => pickAt(setting, own === index ? moved : point)));
  };
  return dataset.axes.slice(-2).map((axis, side) => {
    const shown = shownValue(dataset, unit, side, points[index][side]);
    const isShared = side === 0 && axis.unit === dataset.axes[dataset.axes.length - 1].unit;
    return (
      <NumberEntry
        key={axis.name}
        label={name ? `${name}, ${axis.label}` : axis.label}
        prefix={name && side > 0 ? '' : (name ?? axis.label)}
        value={shown.value}
        unit={isShared ? '' : shown.unit}
        onChange={(typed) => typed !== undefined && move(side, typed)}
      />
    );
  });
}

function BeatingSettings({ setting: { dataset, choices }, scene: { findings }, onChoose }: Props) {
  const { beating = {} } = choices;
  const axis = delayAxisOf(dataset)!;
  const [first, last] = extentOf(axis);
  const change = (part: BeatingOptions) => onChoose({ beating: { ...beating, ...part } });
  const slider = findings?.slider;
  return (
    <>
      {slider && (
        <NumberEntry
          label="Beat"
          unit={slider.axis.unit}
          value={slider.axis.values[slider.index]}
          onChange={(beatingFrequency) => onChoose({ beatingFrequency })}
        />
      )}
      <NumberEntry
        label="From"
        value={beating.from}
        placeholder={String(Math.max(first, 0))}
        onChange={(from) => change({ from })}
      />
      <NumberEntry
        label="To"
        prefix="to"
        unit={axis.unit}
        value={beating.to}
        placeholder={String(last)}
        onChange={(to) => change({ to })}
      />
      <Dropdown
        label="Kinetics"
        value={beating.exponentials ?? 2}
        options={BACKGROUNDS}
        onChange={(exponentials) => change({ exponentials })}
      />
      <Tick label="Taper" checked={beating.taper ?? false} onChange={(taper) => change({ taper })} />
    </>
  );
}

/** What can be typed for an analysis: its points, and its own settings. */
export function ToolSettings({ tool, ...props }: Props & { readonly tool: string | undefined }) {
  const { setting, scene, onChoose } = props;
  const { traceWidth, threshold = 0.5 } = setting.choices;
  if (tool === 'beating') return <BeatingSettings {...props} />;
  if (tool === 'line')
    return ['From', 'To'].map((name, index) => (
      <PointEntries key={name} setting={setting} scene={scene} index={index} name={name} />
    ));
  return (
    <>
      <PointEntries setting={setting} scene={scene} index={scene.points.length - 1} />
      {tool === 'traces' && (
        <NumberEntry
          label="Mean over"
          unit={setting.dataset.axes.at(-1)?.unit}
          value={traceWidth}
          placeholder="0"
          onChange={(width) => onChoose({ traceWidth: width })}
        />
      )}
      {tool === 'slope' && (
        <NumberEntry
          label="Down to"
          unit="%"
          value={100 * threshold}
          onChange={(percent = 50) => onChoose({ threshold: percent / 100 })}
        />
      )}
    </>
  );
}
