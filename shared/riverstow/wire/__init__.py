"""What the coordinator and the workers exchange: messages, results, the broker's URL and the log format."""
