"""FEMM: materials, whole models, Lua scripts, and a user's own files."""
