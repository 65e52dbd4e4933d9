"""Many calculations as one document, with loads handed down from one to another."""
