"""ANSI/AISC 360-16, by LRFD or ASD."""
