// The demo server for a browser tab. The address ends in ?port=WEBPORT.
import { serve } from "slimwire/browser";
import { fixtures } from "./fixtures.js";

void serve(fixtures, { port: Number(new URLSearchParams(location.search).get("port")) });
