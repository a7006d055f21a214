# Custom sentences for Home Assistant, for a small flat.
language: en
intents:
  LightsOn:
    data:
      - sentences:
          - "<turn> on [the] {room} light[s]"
  LightsOff:
    data:
      - sentences:
          - "<turn> off [the] {room} light[s]"
  SetHeating:
    data:
      - sentences:
          - "set [the] heating to {degrees} degrees"
  LockDoor:
    data:
      - sentences:
          - "lock [the] front door"
lists:
  room:
    values:
      - kitchen
      - bedroom
      - bathroom
      - in: "(living room | lounge)"
        out: living_room
  degrees:
    range:
      from: 16
      to: 24
expansion_rules:
  turn: "(turn | switch)"
