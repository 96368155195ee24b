"""Search algorithms side by side, at equal budgets."""
