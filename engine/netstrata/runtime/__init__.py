"""The machinery under all slow work: compiling, threads, processes, memory, progress and safe writing."""
