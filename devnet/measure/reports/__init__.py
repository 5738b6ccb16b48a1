"""What HTML reports and charts share."""
