import { Lexer, type MarkedToken, type Token } from "marked";

import { type Child, element } from "./dom";

function render(tokens: Token[] = []): Child[] {
  return (tokens as MarkedToken[]).flatMap((token): Child | Child[] => {
    switch (token.type) {
      case "heading":
        return element(token.depth === 1 ? "h2" : "h3", "", ...render(token.tokens));
      case "paragraph":
        return element("p", "", ...render(token.tokens));
      case "strong":
      case "em":
        return element(token.type, "", ...render(token.tokens));
      case "code":
        return element("pre", "", token.text);
      case "codespan":
        return element("code", "", token.text);
      case "list":
        return element(token.ordered ? "ol" : "ul", "", ...render(token.items));
      case "list_item":
        return element("li", "", ...render(token.tokens));
      case "table": {
        const rows = [token.header, ...token.rows].map((row) =>
          element("tr", "", ...row.map((cell) => element(cell.header ? "th" : "td", "", ...render(cell.tokens)))),
        );
        return element("table", "", ...rows);
      }
      case "hr":
      case "br":
        return element(token.type, "");
      // Links lead to files of the manual, which the page lacks.
      case "link":
      case "blockquote":
        return render(token.tokens);
      case "text":
        return token.tokens ? render(token.tokens) : token.text;
      case "escape":
        return token.text;
      default:
        return token.raw;
    }
  });
}

/** HTML in the text stays text, since a hover quotes the user's code. */
export function markdown(text: string): HTMLElement {
  return element("div", "prose", ...render(Lexer.lex(text)));
}

/** A finding's message, in which only backquotes have a meaning. */
export function withCode(text: string): Child[] {
  return text.split(/`([^`]*)`/).map((part, index) => (index % 2 === 1 ? element("code", "", part) : part));
}
