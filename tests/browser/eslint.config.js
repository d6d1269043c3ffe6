import javascript from "@eslint/js";
import globals from "globals";

// The functions that a test hands to Playwright run in the page.
export default [javascript.configs.recommended, { languageOptions: { globals: { ...globals.node, ...globals.browser } } }];
