/* A grammar whose only purpose is to be hard to read: %% { ' " é */
%require "3.2"
%{
#include <stdio.h>
static const char *closer = "%}"; /* %} */
%}
%code requires { struct node { int kind; }; }
%union value { int number; char *text; struct { int a, b; } pair; }
%define api.pure full
%define parse.error verbose
%define api.prefix {tricky_}
%name-prefix = "tricky_"
%token_table
%locations
%parse-param { void *scanner } { int (*depth)[2] }
%initial-action { @$.first_line = '}'; };
%destructor { free ($$); } <text> <*> <>
%printer { fprintf (yyo, "%d}", $$); } NUM

%token END 0 "end of file"
%token <number> NUM 0x12c "number" <text> ID 301 _("identifier")
%token LE "<=" IF ELSE self left dotted.name dashed-name dashed_name SPARE
%type <std::map<int, a->b>> expr
%nterm <number> type
%precedence THEN
%precedence ELSE
%nonassoc "<=" '<'
%left '+', "+"
%right <number> NEG 400
%expect 1
%start Program
%%
item[result]
  : expr[value] ';' { puts ("}\"{"); /* } */ // } \
      still a comment }
    }
  | IF expr item %prec THEN
  | IF expr item ELSE item
  | '{' <number>{ $$ = '{'; } [depth] Program { enter (); } { again ('\''); } '}'
  | error '\n' { yyerrok; }
  | type ID '\012' ;;
  | self left dotted.name dashed-name dashed_name crate
Program: %empty | Program item
expr: "number" | ID | expr LE expr | expr '<' expr { if (1 <<2) <% f (); %> }
  | expr '+' expr | expr "+" expr | expr '?' %dprec 1
  | '\\' ' ' '\x27' '"' "two words"
%token LATE;
type [t] : LATE | LATE type ;
crate: /* nothing */ ;
expr: '~' expr { $$ = -$2; } %prec NEG
unused: SPARE ;
type: barren ;
barren: barren '!' ;
%%
int main () { /* nothing here is read: { ' " */
