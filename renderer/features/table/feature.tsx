import "./table.css";
import { Table } from "lucide-preact";
import { definePanel, type Feature } from "../../api.ts";
import { type TableState, tableSchema } from "./state.ts";
import { acceptColumns, TablePanel } from "./table-panel.tsx";

export default {
  order: 21,
  panels: [
    definePanel<TableState>({
      type: "table",
      title: "Table",
      icon: Table,
      placement: "below",
      restore: tableSchema.parse,
      component: TablePanel,
      accept: acceptColumns,
      suits: () => true,
    }),
  ],
} satisfies Feature;
