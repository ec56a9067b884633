version: 1
time_zone: Europe/Paris

rated_power_kw: 2050
rotor_diameter_m: 82
cut_in_wind_speed: 3.5
rated_wind_speed: 14.5

healthy:
  - {from: 2017-01-01, until: 2018-01-01}
excluded:
  - {from: "2017-06-10T08:00:00Z", until: 2017-06-12}

tags:
  Unit: turbine
  Logged: time
  ActPwr: {signal: power, unit: MW}
  HubT: hub_temperature
  Counter: ignore

envelope:
  uncertainty: model
  levels: 5
  confidence: 0.95
  wind_speed_margin: 0.3
  temperature_margin: 2
  pressure_margin: 3
  humidity_margin: 4
  drivetrain_efficiency: 0.9

thresholds:
  end_of_life_95_k: 0.2
  end_of_life_99_k: 0.12
  end_of_life_min_days: 120
  trend_k: 5
  overheating_k: 20
  power_loss_share: 0.08
  silent_minutes: 30

turbines:
  T02:
    rated_power_kw: 1800
    healthy:
      - {from: 2017-03-01}
    excluded:
      - {from: 2017-09-01, until: 2017-09-15}
    thresholds:
      trend_k: 3
