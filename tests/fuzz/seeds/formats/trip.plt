Geolife trajectory
WGS 84
Altitude is in Feet
Reserved 3
0,2,255,My Track,0,0,2,8421376
0
1.5,2.5,0,100,39744.5,2008-10-23,12:00:00
