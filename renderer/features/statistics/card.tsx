import { X } from "lucide-preact";
import type { Distribution, Unavailable } from "../../../src/server/protocol/index.ts";
import {
  conversion,
  counted,
  formatCount,
  formatDistinct,
  formatHeld,
  formatNumber,
  IconButton,
  unitInName,
  whyUnavailable,
} from "../../api.ts";

function Histogram({ bins }: { bins: Distribution["histogram"] }) {
  const tallest = Math.max(...bins.map(({ count }) => count));
  const [low, high] = [bins[0].from, bins[bins.length - 1].to];
  const middle = low / 2 + high / 2;
  const mode = bins.find(({ count }) => count === tallest) ?? bins[0];
  const describe = ({ from, to, count }: typeof mode) =>
    `${counted(count, "sample")} from ${formatNumber(from, 4)} to ${formatNumber(to, 4)}`;
  return (
    <div class="histogram" role="img" aria-label={`Histogram. Its tallest bar has ${describe(mode)}`}>
      <div class="histogram-bars">
        {bins.map((bin, index) => (
          <div key={index} class="histogram-bin" title={describe(bin)}>
            {bin.count > 0 && <div class="histogram-bar" style={{ height: `${(bin.count / tallest) * 100}%` }} />}
          </div>
        ))}
      </div>
      <div class="histogram-axis muted number">
        {[low, Math.abs(middle) < (high - low) / 1e4 ? 0 : middle, high].map((value, index) => (
          <span key={index}>{formatNumber(value, 4)}</span>
        ))}
      </div>
    </div>
  );
}

function figuresOf(result: Distribution): [name: string, shown: string, exact?: string][] {
  const exact = (name: string, text?: string, shown = text && formatHeld({ text, number: 0 })) =>
    text === undefined ? [] : [[name, shown, text] as [string, string, string]];
  const rounded = (name: string, value?: number) => exact(name, value?.toString());
  const [min, max] = formatDistinct([result.min ?? "", result.max ?? ""]);
  return [
    ["Count", formatCount(result.count)],
    ...exact("Min", result.min, min),
    ...exact("Max", result.max, max),
    ...rounded("Mean by sample", result.mean),
    ...rounded("Mean by time", result.meanByTime),
    ...rounded("Deviation", result.deviation),
    ...result.percentiles.flatMap(({ percent, value }) => rounded(percent === 50 ? "Median" : `P${percent}`, value)),
  ];
}

export function Card(props: { path: string; name: string; result?: Distribution | Unavailable; onRemove(): void }) {
  const { path, name, result } = props;
  const known = result && !("error" in result) ? result : undefined;
  const unit = conversion(known?.unit ?? unitInName(path), undefined).symbol;
  return (
    <article class="statistic" aria-label={name}>
      <div class="row">
        <strong class="ellipsis from-start" title={path}>
          <bdi>{name}</bdi>
        </strong>
        <span class="muted grow">{unit}</span>
        <IconButton icon={X} label={`Remove ${name}`} onClick={props.onRemove} />
      </div>
      {result && "error" in result && <p class="muted">{whyUnavailable(result)}</p>}
      {known && (
        <div class="statistic-body">
          <dl>
            {figuresOf(known).map(([figure, shown, exact]) => (
              <div key={figure}>
                <dt class="muted">{figure}</dt>
                <dd class="number ellipsis" title={exact}>
                  {shown}
                </dd>
              </div>
            ))}
          </dl>
          {known.histogram.length > 0 && <Histogram bins={known.histogram} />}
        </div>
      )}
    </article>
  );
}
