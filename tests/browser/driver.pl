/*  As much of WebDriver as the tests need, for a headless Chromium on this machine. */
:- module(driver,
          [ start_browser/0,
            stop_browser/0,
            visit/2,                    % +File, +Width
            evaluate/2,                 % +Expression, -Value
            press/1,                    % +Keys
            click/1                     % +Selector
          ]).
:- use_module(library(http/http_open)).
:- use_module(library(http/http_stream), []).   % for HTTP/1.1
:- use_module(library(process)).
:- use_module(library(readutil)).
:- use_module(library(uid), [geteuid/1]).
:- use_module('../prolog/support/json').

:- dynamic browser/3.

%!  start_browser is det.
%!  stop_browser is det.

start_browser :-
    process_create(path(chromedriver), ['--port=0'], [stdout(pipe(Out)), process(Process)]),
    port(Out, Port),
    format(atom(Base), 'http://127.0.0.1:~d/session', [Port]),
    Flags = [ '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking',
              '--disable-component-update', '--disable-sync', '--host-resolver-rules=MAP * ~NOTFOUND'
            ],
    ( geteuid(0) -> Arguments = ['--no-sandbox'|Flags] ; Arguments = Flags ),
    catch(post(Base, _{capabilities: _{alwaysMatch: _{'goog:chromeOptions': _{args: Arguments}}}}, Session),
          Error,
          ( process_kill(Process), throw(Error) )),
    atomic_list_concat([Base, Session.sessionId], /, Address),
    assertz(browser(Address, Process, Out)).

port(Out, Port) :-
    read_line_to_string(Out, Line),
    Line \== end_of_file,
    (   split_string(Line, " ", ".", Words),
        append(_, ["successfully", "on", "port", Digits], Words)
    ->  number_string(Port, Digits)
    ;   port(Out, Port)
    ).

stop_browser :-
    retract(browser(Address, Process, Out)),
    call_cleanup(request(Address, [method(delete)], _),
                 ( process_kill(Process), process_wait(Process, _), close(Out) )).

request(Address, Options, Value) :-
    setup_call_cleanup(http_open(Address, In, [status_code(Status), bypass_proxy(true)|Options]),
                       ( set_stream(In, encoding(utf8)), json_read_dict(In, Reply) ),
                       close(In)),
    ( Status == 200 -> Value = Reply.value ; domain_error(webdriver_success, Reply) ).

post(Address, Body, Value) :-
    atom_json_dict(Text, Body, [as(string)]),
    request(Address, [post(string('application/json', Text))], Value).

command(Path, Body, Value) :-
    browser(Session, _, _),
    atomic_list_concat([Session|Path], /, Address),
    post(Address, Body, Value).

%!  visit(+File, +Width:integer) is det.

visit(File, Width) :-
    Screen = _{width: Width, height: 700, deviceScaleFactor: 1, mobile: false},
    command([goog, cdp, execute], _{cmd: 'Emulation.setDeviceMetricsOverride', params: Screen}, _),
    uri_file_name(Address, File),
    command([url], _{url: Address}, _).

%!  evaluate(+Expression:text, -Value) is det.

evaluate(Expression, Value) :-
    string_concat("return ", Expression, Script),
    command([execute, sync], _{script: Script, args: []}, Found),
    Value = Found.

%!  press(+Keys:list(atom)) is det.
%
%   A key is a character, or has a name of key/2.

press(Keys) :-
    findall(_{type: Type, value: Value},
            ( member(Key, Keys),
              ( key(Key, Code) -> char_code(Value, Code) ; Value = Key ),
              member(Type, [keyDown, keyUp])
            ),
            Actions),
    command([actions], _{actions: [_{type: key, id: keyboard, actions: Actions}]}, _).

key(tab, 0xE004).
key(enter, 0xE007).
key(escape, 0xE00C).
key(end, 0xE010).
key(home, 0xE011).
key(left, 0xE012).
key(up, 0xE013).
key(right, 0xE014).
key(down, 0xE015).

%!  click(+Selector:text) is det.

click(Selector) :-
    command([element], _{using: 'css selector', value: Selector}, Element),
    dict_pairs(Element, _, [_-Id]),
    command([element, Id, click], _{}, _).
