:- module(ciff_html,
          [ write_html/2                % +Title, +Sections
          ]).

/** <module> Explanations as one web page

A tree is a flat list whose items know their level, since browsers cut off deep nesting. page.js folds it.
*/

:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(dcg/high_order), [sequence//2]).
:- use_module(library(http/html_write)).
:- use_module(library(lists), [append/3]).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module(phrases, [step_details/2, step_tone/2]).

%   The files are read when this one is compiled, so a saved state has them.
term_expansion(asset(Name), asset(Name, Text)) :-
    absolute_file_name(Name, File, [access(read)]),
    read_file_to_string(File, Text, [encoding(utf8)]).

asset('page.css').
asset('page.js').

%!  write_html(+Title:string, +Sections:list) is det.

write_html(Title, Sections) :-
    asset('page.css', Style),
    asset('page.js', Script),
    Policy = 'default-src \'none\'; style-src \'unsafe-inline\'; script-src \'unsafe-inline\'',
    phrase(html([ \['<!DOCTYPE html>\n'],
                  html(lang(en),
                       [ head([ meta(charset('utf-8')),
                                meta([name(viewport), content('width=device-width, initial-scale=1')]),
                                meta(['http-equiv'('Content-Security-Policy'), content(Policy)]),
                                title(['Explanation of ', Title]),
                                style(\[Style])
                              ]),
                         body([ h1(['Explanation of ', code(Title)]),
                                \toolbar,
                                main(\sequence(section, Sections)),
                                script(\[Script])
                              ])
                       ])
                ]),
           Tokens),
    print_html(Tokens).

toolbar -->
    html(header(hidden(hidden),
                [ input([ id(search), type(search), placeholder('Search (/)'),
                          'aria-label'('Search the steps')
                        ]),
                  button(id(unfold), 'Unfold all'),
                  button(id(fold), 'Fold all'),
                  output([id(found), for(search)], [])
                ])).

section(Section) -->
    { get_dict(steps, Section, Steps) },
    html(section([\summary(Section), \tree(Steps)])).

summary(Section) -->
    { section{kind: answer, number: Number, assumptions: Terms, sentences: Sentences, inequalities: Inequalities,
              constraints: Constraints, bindings: Bindings, labels: Labels} :< Section
    },
    !,
    { maplist(assumption, Terms, Sentences, Assumed),
      ( Assumed == [] -> Assumptions = [li(nothing)] ; Assumptions = Assumed ),
      append(Inequalities, Constraints, Conditions),
      maplist(maplist(item), [Conditions, Bindings, Labels], [Where, With, Example])
    },
    html([ h2(['Answer ', Number]),
           dl([ \group('Assumes', assumptions, Assumptions), \group('Where', conditions, Where),
                \group('With', conditions, With), \group('For example', conditions, Example)
              ])
         ]).
summary(Section) -->
    { get_dict(heading, Section, Heading) },
    html(h2(Heading)).

assumption(Term, Sentence, Item) :-
    ( Sentence == null -> item(Term, Item) ; Item = li(title(Term), Sentence) ).

item(Text, Item) :-
    ( Text = Name-Value -> Item = li(code([Name, ' = ', Value])) ; Item = li(code(Text)) ).

group(_, _, []) -->
    !.
group(Name, Class, Items) -->
    html([dt(Name), dd(ul(class(Class), Items))]).

tree([]) -->
    !.
tree(Steps) -->
    html(ul([role(tree), 'aria-label'('Steps')], \sequence(step, Steps))).

step(Step) -->
    { step{depth: Depth, text: Text, same_as: Same} :< Step,
      succ(Depth, Level),
      step_tone(Step, Tone),
      step_details(Step, Details),
      ( Same == null -> Link = [] ; Link = ['data-same'(Same)] )
    },
    html(li([role(treeitem), 'aria-level'(Level), style('--depth:~d'-[Depth]), class(Tone)|Link],
            [b(Text), \sequence(detail, Details)])).

detail(Label-Text) -->
    html(div([i(Label), ' ', Text])).
