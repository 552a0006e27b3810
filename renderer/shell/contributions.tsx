import type { ComponentType } from "preact";
import { useErrorBoundary } from "preact/hooks";
import { features } from "../feature.ts";

/** A fault in one feature's item costs that item alone. */
export function Guarded({ item: Item }: { item: ComponentType }) {
  const [error] = useErrorBoundary(console.error);
  return error ? null : <Item />;
}

export const Contributions = ({ to }: { to: "toolbar" | "statusBar" | "welcome" | "overview" | "strip" }) => (
  <>
    {features.map((feature, index) => {
      const item = feature[to];
      return item && <Guarded key={index} item={item} />;
    })}
  </>
);
