import js from "@eslint/js";
import globals from "globals";

// The scripts keep to the layers of `app`: each folder may import itself and those named here.
const SHARED = { widgets: [], player: ["widgets"] };

const importingOnly = (files, folders, depth = 1) => ({
  files: [files],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          { regex: `^(\\.\\./){${depth}}(?!(${folders.join("|")})/)`, message: "Wrong layer." },
        ],
      },
    ],
  },
});

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: ["error", "smart"],
      "no-var": "error",
      "prefer-const": "error",
      "no-eval": "error",
      // Users' text must stay text.
      "no-restricted-properties": [
        "error",
        { property: "innerHTML" },
        { property: "insertAdjacentHTML" },
      ],
    },
  },
  {
    files: ["assets/**/*.js"],
    rules: {
      // app/hosting/bundle.py knows only named imports and exported declarations.
      "no-restricted-syntax": [
        "error",
        "ImportDeclaration[specifiers.length=0]",
        "ImportDefaultSpecifier",
        "ImportNamespaceSpecifier",
        "ImportExpression",
        "ExportDefaultDeclaration",
        "ExportAllDeclaration",
        "ExportNamedDeclaration[declaration=null]",
        "ExportNamedDeclaration > VariableDeclaration[kind!=const]",
        "ExportNamedDeclaration > VariableDeclaration[declarations.length>1]",
        "ExportNamedDeclaration > VariableDeclaration > VariableDeclarator[id.type!=Identifier]",
      ],
    },
  },
  importingOnly("assets/**/*.js", Object.keys(SHARED)),
  ...Object.entries(SHARED).map(([name, folders]) => importingOnly(`assets/${name}/*.js`, folders)),
  importingOnly("assets/*/*/*.js", Object.keys(SHARED), 2),
];
