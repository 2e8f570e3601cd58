// The demo server for Node.
import { serve } from "slimwire/server";
import { fixtures } from "./fixtures.js";

await serve(fixtures);
