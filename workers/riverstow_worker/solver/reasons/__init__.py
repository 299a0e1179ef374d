"""Why a level holds no plan, as a planner would put it."""
