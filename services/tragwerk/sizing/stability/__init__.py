"""The stability of a whole frame: members are checked between their joints, and what the joints do is in the forces."""
