import { z } from "zod";
import type { RouteFile } from "../route.ts";
import { sharingOf } from "../sharing.ts";

const routes: RouteFile = (engine) => {
  const sharing = sharingOf(engine);
  return {
    sharing: { params: z.null(), handle: () => sharing.state },
    setSharing: {
      params: z.object({ on: z.boolean() }),
      handle: ({ on }) => sharing.switch(on).then(() => sharing.state),
    },
  };
};

export default routes;
