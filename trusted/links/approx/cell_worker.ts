import { serveWork } from "../../base/shared_work.ts";
import { checkCell } from "./cells.ts";

serveWork(checkCell);
