// ESLint's recommended rules. The project's scripts are modules that run in the browser.
import js from "@eslint/js";
import globals from "globals";

export default [js.configs.recommended, { languageOptions: { globals: globals.browser } }];
