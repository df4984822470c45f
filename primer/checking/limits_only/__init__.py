"""What a figure and its limits show when the counts behind them are not given."""
