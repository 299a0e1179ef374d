"""The planner's desk: the page in `static/`, and the routes of the HTTP API that it works through."""
