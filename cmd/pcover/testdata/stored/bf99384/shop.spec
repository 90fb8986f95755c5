vars stock sold key door
rules
 stock >= 5 -> stock' = stock-1, sold' = sold+1;
 key >= 1 -> door' = door+1;
init stock = 1000000, sold = 0, key = 0, door = 0
target sold >= 999997
