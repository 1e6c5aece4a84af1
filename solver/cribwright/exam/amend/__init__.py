"""What an examiner puts right on the day: time, links, and answers under the wrong id. All is logged."""
