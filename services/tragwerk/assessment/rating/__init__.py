"""`/v1/bridges/rating`: the factor on each vehicle at which a bridge reaches its capacity."""
