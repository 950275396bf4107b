/*  Prolog's JSON library, which moved in version 10. */
:- module(json_support, []).
:- if(exists_source(library(json))).
:- reexport(library(json), [atom_json_dict/3, json_read_dict/2]).
:- else.
:- reexport(library(http/json), [atom_json_dict/3, json_read_dict/2]).
:- endif.
