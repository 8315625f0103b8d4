"""Turns the tokens of broken text into the tokens of the nearest program, and says what was wrong."""
