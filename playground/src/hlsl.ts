import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { clike } from "@codemirror/legacy-modes/mode/clike";
import { tags } from "@lezer/highlight";

function words(list: string): Record<string, true> {
  return Object.fromEntries(list.split(/\s+/).map((word) => [word, true]));
}

const blockKeywords = "if else for while do switch struct class cbuffer tbuffer namespace interface enum";
const keywords = `${blockKeywords} break case centroid column_major const continue default discard export extern
  globallycoherent groupshared import in indices inline inout let nointerpolation noperspective out packoffset payload
  precise primitives register return row_major static template this typedef typename uniform using var vertices`;
const numeric = /(bool|u?int|dword|half|float|double|min1[026](float|u?int)|(float|u?int)(16|32|64)_t)([1-4](x[1-4])?)?/;
const resource = /(RW|Append|Consume)?(Structured|ByteAddress|Constant)?Buffer|(RW)?Texture(\dD|Cube)\w*|Sampler\w*State/;
const typeName = new RegExp(`^(void|vector|matrix|Ray(Query|Desc)|${numeric.source}|${resource.source})$`);

const language = StreamLanguage.define(
  clike({
    name: "hlsl",
    keywords: words(keywords),
    blockKeywords: words(blockKeywords),
    atoms: words("true false"),
    types: (word: string): boolean => typeName.test(word),
    hooks: {
      "#": (stream: StringStream): string => {
        stream.match(/^\s*\w*/);
        return "meta";
      },
    },
  }),
);

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.meta], color: "var(--keyword)" },
  { tag: tags.typeName, color: "var(--type)" },
  { tag: [tags.number, tags.atom, tags.string], color: "var(--literal)" },
  { tag: tags.comment, color: "var(--faint)" },
]);

export const hlsl = [language, syntaxHighlighting(colours)];
