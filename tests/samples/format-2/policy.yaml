format: 1
due: 2026-10-05 12:00
timezone: Europe/Prague
late: {penalty: 1 point, per: day, untimed: least}
teams: false
