"""Changes to many room pairs at once: schedules, shared constructions and replacing a record throughout."""
