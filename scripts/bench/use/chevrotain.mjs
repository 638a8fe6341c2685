import { pick, runChecks, thrown } from './_checks.mjs';

export default async function use(lib) {
  const { createToken, Lexer } = lib;
  let cached;
  const tokens = () =>
    (cached ??= (() => {
      const Op = createToken({ name: 'Op', pattern: Lexer.NA }),
        Id = createToken({ name: 'Id', pattern: /[a-z]+/ }),
        t = (name, pattern, more) => createToken({ name, pattern, ...more });
      return {
        Ws: t('Ws', /\s+/, { group: Lexer.SKIPPED }),
        Note: t('Note', /#.*/, { group: 'notes' }),
        Op,
        Plus: t('Plus', '+', { categories: Op, label: "'+'" }),
        Minus: t('Minus', '-', { categories: [Op] }),
        Let: t('Let', /let/, { longer_alt: Id }),
        Id,
        Num: t('Num', /\d+/),
        L: t('L', '('),
        R: t('R', ')'),
        Comma: t('Comma', ','),
      };
    })());
  const lex = (text, config) => new Lexer(Object.values(tokens()), config).tokenize(text);
  const token = (t) => [
    t.tokenType.name,
    pick(t, 'image startOffset endOffset startLine endLine startColumn endColumn'),
  ];
  const tree = (n) =>
    n.children
      ? {
          name: n.name,
          location: n.location,
          recovered: n.recoveredNode,
          children: Object.entries(n.children).map(([k, v]) => [k, v.map(tree)]),
        }
      : n.image;
  const errors = (p) =>
    p.errors.map((e) => [
      e.name,
      e.message,
      e.token.image,
      e.context.ruleStack,
      e.resyncedTokens.length,
      lib.isRecognitionException(e),
    ]);
  function parser(config, text) {
    const T = tokens();
    class P extends lib.CstParser {
      constructor() {
        super(T, config);
        const $ = this;
        $.RULE('sum', () => {
          $.SUBRULE($.atom, { LABEL: 'lhs' });
          $.MANY(() => {
            $.CONSUME(T.Op);
            $.SUBRULE2($.atom, { LABEL: 'rhs' });
          });
        });
        $.RULE('atom', () =>
          $.OR([
            { ALT: () => $.CONSUME(T.Num) },
            {
              GATE: () => true,
              ALT: () => {
                $.CONSUME(T.Id);
                $.OPTION(() => {
                  $.CONSUME(T.L);
                  $.MANY_SEP({ SEP: T.Comma, DEF: () => $.SUBRULE($.sum) });
                  $.CONSUME(T.R);
                });
              },
            },
          ]),
        );
        this.performSelfAnalysis();
      }
    }
    const p = new P();
    p.input = lex(text ?? '').tokens;
    return p;
  }
  return runChecks({
    exports: () => Object.keys(lib).sort(),
    enums: () => [lib.VERSION, lib.LexerDefinitionErrorType, lib.ParserDefinitionErrorType],
    lex() {
      const r = lex('let letter +\n12 #hi');
      return [r.tokens.map(token), r.groups.notes.map(token), r.errors];
    },
    lexErrors: () => [lex('1 @@ 2').errors, lex('1 2', { positionTracking: 'onlyOffset' }).tokens.map(token)],
    lexModes() {
      const A = createToken({ name: 'A', pattern: /</, push_mode: 'in' }),
        B = createToken({ name: 'B', pattern: />/, pop_mode: true });
      return new Lexer({ modes: { out: [A], in: [B] }, defaultMode: 'out' }).tokenize('<><').tokens.map(token);
    },
    customPattern() {
      const C = createToken({
        name: 'C',
        line_breaks: false,
        start_chars_hint: ['c'],
        pattern: { exec: (s, i) => (s[i] === 'c' ? Object.assign(['c'], { payload: i }) : null) },
      });
      return new Lexer([C]).tokenize('cc').tokens.map((t) => t.payload);
    },
    badLexer: () =>
      new Lexer([createToken({ name: 'X', pattern: /a$/ })], {
        deferDefinitionErrorsHandling: true,
      }).lexerDefinitionErrors.map((e) => pick(e, 'type message')),
    tokenUtils: () => [
      lib.tokenLabel(tokens().Plus),
      lib.tokenName(lib.EOF),
      lib.tokenMatcher(lex('-').tokens[0], tokens().Op),
      token(lib.createTokenInstance(tokens().Id, 'a', 0, 0, 1, 1, 1, 1)),
    ],
    cst: () => tree(parser({ nodeLocationTracking: 'full' }, '1 + f(2, x - 3)').sum()),
    parseErrors: () =>
      ['1 +', 'f(1', '1 2'].map((text) => {
        const p = parser({}, text);
        p.sum();
        return errors(p);
      }),
    recovery() {
      const p = parser({ recoveryEnabled: true, maxLookahead: 2 }, 'f(1 2, 3 + 4');
      return [tree(p.sum()), errors(p)];
    },
    errorProvider() {
      const p = parser(
        {
          errorMessageProvider: {
            ...lib.defaultParserErrorProvider,
            buildMismatchTokenMessage: (o) => `${Object.keys(o)}:${o.expected.name}`,
          },
        },
        'f(1',
      );
      p.sum();
      return errors(p);
    },
    visitor() {
      const p = parser({}, '1 + 2 + 39');
      class V extends p.getBaseCstVisitorConstructor() {
        constructor() {
          super();
          this.validateVisitor();
        }
        sum(c) {
          return [...c.lhs, ...c.rhs].reduce((n, x) => n + this.visit(x), 0);
        }
        atom(c) {
          return +c.Num[0].image;
        }
      }
      return new V().visit(p.sum());
    },
    embedded() {
      const T = tokens();
      class E extends lib.EmbeddedActionsParser {
        constructor() {
          super(T);
          this.RULE('list', () => {
            const out = [];
            this.AT_LEAST_ONE_SEP({
              SEP: T.Comma,
              DEF: () => {
                const t = this.CONSUME(T.Num);
                this.ACTION(() => out.push([+t.image, this.LA(1).image]));
              },
            });
            return out;
          });
          this.performSelfAnalysis();
        }
      }
      const e = new E();
      e.input = lex('1,2').tokens;
      return e.list();
    },
    strategy: () => tree(parser({ lookaheadStrategy: new lib.LLkLookaheadStrategy({ maxLookahead: 1 }) }, 'a+1').sum()),
    grammar: () => [parser().getSerializedGastProductions(), lib.generateCstDts(parser().getGAstProductions())],
    async leftRecursion() {
      class B extends lib.CstParser {
        constructor() {
          super(tokens());
          this.RULE('a', () => this.SUBRULE(this.a));
          this.performSelfAnalysis();
        }
      }
      return (await thrown(() => new B())).message;
    },
  });
}
