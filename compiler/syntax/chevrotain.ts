/**
 * All that the front end takes from Chevrotain. Node needs 0.3 s to load that package's hundreds of
 * files, so the build replaces this module with a bundle of it (scripts/bundle-chevrotain.ts).
 */
export {
  createToken,
  EmbeddedActionsParser,
  EOF,
  Lexer,
  tokenLabel,
  tokenMatcher,
} from "chevrotain";
export type { IParserErrorMessageProvider, IToken, ITokenConfig, TokenType } from "chevrotain";
