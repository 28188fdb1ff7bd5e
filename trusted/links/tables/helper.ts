/** The body of a helper thread. */
import { Meter } from "./meter.ts";
import { Memory } from "./table.ts";
import { type Order, takeTasks } from "./tasks.ts";

(globalThis as unknown as Worker).onmessage = ({ data: order }: MessageEvent<Order>): void => {
  try {
    takeTasks(order, new Memory(new Meter(order.stated, order.counters), order.buffer));
  } catch {
    // The job's `progress` says that it has failed, and the meter whether that was for its cost.
  }
};
