"""molpeel and its peers on the same input, in one run. Each topic is a module with a `run`."""
