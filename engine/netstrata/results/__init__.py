"""What every method returns, and the optional pieces that it may hold."""
