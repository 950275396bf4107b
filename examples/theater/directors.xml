<directors>
  <director>Ines</director>
  <director>Marco</director>
  <director>Noor</director>
  <director>Ines</director>
</directors>
